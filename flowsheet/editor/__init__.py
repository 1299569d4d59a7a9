"""The editor in the browser: a thin face on the calls that Python has. It holds no engineering."""
