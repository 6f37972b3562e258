certs_renew: due
