import os
import platform

from . import library, page

print(f"{platform.machine()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}")
library.report()
page.report()
