downloads: /opt/site/downloads
entries: "{{ content | dict2items }}"
remote: "{{ entries | selectattr('key', 'match', 'https?://') | list }}"
local: "{{ entries | rejectattr('key', 'match', 'https?://') | list }}"
