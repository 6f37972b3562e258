a: default
z: default
