"""Sets nbgrader up for Go. nbgrader reads this file when it starts in this folder."""

import os

from jupyter_client.kernelspec import find_kernel_specs

c = get_config()  # type: ignore[name-defined]  # noqa: F821

c.CourseDirectory.course_id = "boarding"

# Every exercise names its results and returns them after this line, so the stub compiles.
c.ClearSolutions.code_stub = {"go": "// YOUR CODE HERE"}

if "gonb" in find_kernel_specs():
    c.Execute.kernel_name = "gonb"
    c.Execute.extra_arguments = ["--raw_error"]  # errors as text, and not as HTML
else:
    c.Execute.kernel_name = "boarding-go"

# Seconds for a cell. The first one that imports the library may have to compile it.
c.Execute.timeout = 300

# This shrinks the figures' simulations. No check depends on it.
os.environ.setdefault("BOARDING_EFFORT", "low")
