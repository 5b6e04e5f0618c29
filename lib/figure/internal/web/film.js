// A film needs no ECharts, so it plays offline.
claim("film", (host, film) => {
  const [HIDDEN, WAITING] = [0, 1], [left, top, right, bottom] = film.Cabin, last = film.Frames.length - 1;
  const text = (x, y, size, content) =>
    vector("text", { x, y, "font-size": size, "text-anchor": "middle", "dominant-baseline": "central", fill: "currentColor" }, content);
  const people = film.People.map((person) => vector("g", {},
    vector("circle", { r: 0.91 * film.Radius, stroke: person.Color, "stroke-width": 0.18 * film.Radius }),
    text(0, 0, 1.15 * film.Radius, person.Label)));
  const size = film.SeatSize;
  const stage = vector("svg", { viewBox: `0 0 ${film.Width} ${film.Height}`, style: "display:block;width:100%;height:auto;margin:6px 0" },
    vector("rect", { x: left, y: top, width: right - left, height: bottom - top, rx: 6, fill: "#8080801c" }),
    ...film.Seats.map(({ X, Y }) => vector("rect", { x: X - size / 2, y: Y - size / 2, width: size, height: size, rx: size / 7, fill: "#80808038" })),
    ...film.RowsX.map((x, i) => text(x, film.RowsY, 10, i + 1)), ...[...people].reverse());

  const caption = element("div", "margin-top:4px;font-variant-numeric:tabular-nums");
  const button = element("button", "width:5em;flex:none;padding:3px 0;font:inherit;color:inherit;background:#80808028;border:1px solid #808080;border-radius:4px;cursor:pointer");
  const slider = Object.assign(element("input", "flex:1;min-width:0;accent-color:#0072b2"), { type: "range", max: last, value: 0, ariaLabel: "time" });
  const pace = Math.min(1100, Math.max(350, 12000 / last));
  let timer;

  const show = () => {
    const frame = film.Frames[slider.value];
    caption.textContent = slider.ariaValueText = frame.Caption;
    frame.Poses.forEach(([x, y, state], i) => {
      const [disc, label] = people[i].children, person = film.People[i];
      people[i].style.cssText = `transform:translate(${x}px,${y}px);opacity:${+(state != HIDDEN)};transition:all ${0.6 * pace}ms`;
      disc.setAttribute("fill", state <= WAITING ? "#fff" : person.Color);
      label.setAttribute("fill", state <= WAITING ? "#1f2328" : person.Text);
    });
  };
  const pause = () => {
    timer = clearInterval(timer);
    button.textContent = "Play";
  };
  const step = () => {
    slider.value = (+slider.value + 1) % (last + 1);
    show();
    if (slider.value == last) pause();
  };
  button.onclick = () => {
    if (timer) return pause();
    button.textContent = "Pause";
    timer = setInterval(step, pace);
    step();
  };
  slider.oninput = () => {
    pause();
    show();
  };
  pause();
  show();
  host.style.width = Math.max(420, Math.min(1.3 * film.Width, 920)) + "px";
  host.querySelector("img").replaceWith(panel(...heading(film), stage,
    element("div", "display:flex;align-items:center;gap:10px", button, slider), caption, footnote(film.Note)));
});
