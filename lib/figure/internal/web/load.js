// load fetches ECharts once for all the page's charts, and again after a failure.
const load = ({ URL, Integrity }) => {
  const loads = (window.boardingECharts ||= {});
  const check = (script) => {
    if (Integrity) Object.assign(script, { integrity: Integrity, crossOrigin: "anonymous" });
  };
  return (loads[URL] ||= new Promise((resolve, reject) => {
    if (window.requirejs && window.define?.amd) {
      // Beside RequireJS, ECharts registers as a module and sets no global.
      requirejs.config({ context: "boarding" + Date.now(), onNodeCreated: check, waitSeconds: 0 })([URL], resolve, reject);
      return;
    }
    const script = Object.assign(document.createElement("script"), { onload: () => resolve(window.echarts), onerror: reject });
    check(script);
    script.src = URL;
    document.head.append(script);
  }).catch(() => void delete loads[URL]));
};
