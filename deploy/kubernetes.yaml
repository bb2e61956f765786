# Two replicas on a PostgreSQL of yours. Set the image, the URL and the proxies' block, and make the Secret first:
# see docs/deployment.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: keyward
spec:
  replicas: 2
  selector:
    matchLabels: { app: keyward }
  template:
    metadata:
      labels: { app: keyward }
    spec:
      automountServiceAccountToken: false
      # Or Kubernetes adds variables named after the Service, among Keyward's own settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: keyward
          image: keyward:0.2.0
          ports:
            - { name: http, containerPort: 3000 }
            - { name: metrics, containerPort: 9464 }
          env:
            - { name: KEYWARD_HOST, value: '::' }
            - { name: KEYWARD_URL, value: 'https://keyward.example.com' }
            - { name: KEYWARD_TRUSTED_PROXIES, value: 192.0.2.0/24 }
            - { name: KEYWARD_METRICS_PORT, value: '9464' }
            - { name: KEYWARD_SECRET_FILE, value: /secrets/master-secret }
            - { name: DATABASE_URL_FILE, value: /secrets/database-url }
          volumeMounts:
            - { name: secrets, mountPath: /secrets, readOnly: true }
            - { name: tmp, mountPath: /tmp }
          # Migrations run before the port opens.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 2
          lifecycle:
            # Time for the proxy to stop sending requests.
            preStop:
              exec: { command: [sleep, '5'] }
          resources:
            requests: { cpu: 250m, memory: 384Mi }
            limits: { memory: 768Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
      volumes:
        - name: secrets
          secret: { secretName: keyward }
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: keyward
spec:
  selector: { app: keyward }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: keyward
spec:
  minAvailable: 1
  selector:
    matchLabels: { app: keyward }
