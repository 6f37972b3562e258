smoke_image: busybox
smoke_namespace: default
smoke_start_seconds: 120
smoke_traffic_seconds: 30
