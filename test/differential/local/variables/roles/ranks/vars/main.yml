e: role
f: role
g: role
h: role
i: role
