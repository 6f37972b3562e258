runtime_default: other default
