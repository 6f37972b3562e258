d: vars_files
e: vars_files
