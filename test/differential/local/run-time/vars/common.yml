cni: flannel
label: "{{ cni }} on {{ inventory_hostname }}"
