# An Indexed Job with one pod for each shard. The claim "tcpcheck" is a ReadWriteMany volume that holds the binary
# (built with CGO_ENABLED=0) and tcpcheck.yaml. Once the job is complete, run in that volume:
#
#   ./tcpcheck merge results/*.json
apiVersion: batch/v1
kind: Job
metadata:
  name: tcpcheck
spec:
  completionMode: Indexed
  completions: 4 # the same as SHARDS
  parallelism: 4
  backoffLimit: 4
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: shard
          image: debian:stable-slim
          workingDir: /data
          env:
            - {name: SHARDS, value: "4"}
          command:
            - sh
            - -c
            # Kubernetes counts from 0. A verdict is no failure of the pod, or it would be run again.
            - |
              shard=`expr "$JOB_COMPLETION_INDEX" + 1`
              mkdir -p results
              ./tcpcheck check --config tcpcheck.yaml --shard "$shard/$SHARDS" --format json >"results/$shard.json"
              case $? in 0 | 1 | 3) ;; *) exit 2 ;; esac
          resources:
            limits: {cpu: "4", memory: 8Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: tcpcheck}
