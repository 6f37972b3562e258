runtime_var: other var
