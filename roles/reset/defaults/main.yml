reset_purge: false
reset_force: false
