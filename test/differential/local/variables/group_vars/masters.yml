level: masters
