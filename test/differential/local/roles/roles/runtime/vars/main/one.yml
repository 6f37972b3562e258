runtime_var: var
