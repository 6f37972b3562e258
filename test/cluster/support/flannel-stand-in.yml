# Has the parts of flannel's manifest that Slipway adjusts. It prints what it was given, and makes the node Ready.
apiVersion: v1
kind: Namespace
metadata: { name: stand-in }
---
apiVersion: v1
kind: ConfigMap
metadata: { name: settings, namespace: stand-in }
data:
  net-conf.json: '{ "Network": "10.244.0.0/16", "Backend": { "Type": "vxlan" } }'
  cni.json: '{ "cniVersion": "0.3.1", "name": "stand-in", "plugins": [{ "type": "loopback" }] }'
---
apiVersion: apps/v1
kind: DaemonSet
metadata: { name: agent, namespace: stand-in }
spec:
  selector: { matchLabels: { app: agent } }
  template:
    metadata: { labels: { app: agent } }
    spec:
      hostNetwork: true
      tolerations: [{ operator: Exists }]
      containers:
        - name: kube-flannel
          image: registry.invalid/library/busybox:latest
          command:
            - sh
            - -c
            - echo "$@"; cat /settings/net-conf.json; echo; cp /settings/cni.json /cni/10-flannel.conflist; exec sleep 86400
            - agent
          args: [--ip-masq]
          volumeMounts: [{ name: settings, mountPath: /settings }, { name: cni, mountPath: /cni }]
      volumes:
        - { name: settings, configMap: { name: settings } }
        - { name: cni, hostPath: { path: /etc/cni/net.d } }
