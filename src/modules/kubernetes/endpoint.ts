export const API_PORT = 6443;

/** Reads `api.example.com`, or `192.0.2.100:8443`. */
export function parseEndpoint(text: string): { host: string; port: number } | undefined {
  const [, host, port = API_PORT] = /^([a-z0-9](?:[a-z0-9.-]*[a-z0-9])?)(?::(\d+))?$/.exec(text) ?? [];
  return host !== undefined && isPort(Number(port)) ? { host, port: Number(port) } : undefined;
}

export const isPort = (port: number) => Number.isInteger(port) && port > 0 && port < 65536;

/** As kubeadm writes it into a kubeconfig. */
export const withPort = (endpoint: string) => (endpoint.includes(':') ? endpoint : `${endpoint}:${API_PORT}`);

const SERVER = /(?<=^\s*server: https:\/\/)\S+/m;

export const endpointIn = (kubeconfig: Buffer | undefined) => SERVER.exec(kubeconfig?.toString() ?? '')?.[0];

export const withEndpoint = (kubeconfig: Buffer, endpoint: string) =>
  kubeconfig.toString().replace(SERVER, () => withPort(endpoint));
