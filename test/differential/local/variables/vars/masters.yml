by_group: masters
