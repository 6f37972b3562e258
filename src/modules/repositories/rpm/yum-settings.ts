import { flag, list, text } from '../../types.ts';

const value = (about: string) => text().optional().describe(about);
const values = (about: string) => list(text()).optional().describe(about);
const yesOrNo = (about: string) => flag().optional().describe(about);

/** The parameters of yum_repository that become settings of the same name. */
export const yumSettings = () => ({
  baseurl: values('Where the repository is.'),
  mirrorlist: value('The URL of a list of mirrors.'),
  metalink: value('The URL of a metalink file.'),
  enabled: yesOrNo('Whether dnf uses the repository.'),
  gpgcheck: yesOrNo('Check the signatures of packages.'),
  repo_gpgcheck: yesOrNo('Check the signature of the metadata.'),
  gpgkey: values('The URLs of the signing keys.'),
  gpgcakey: value('The URL of the key that signs those keys.'),
  exclude: values('Packages to hide.'),
  includepkgs: values('The only packages to show.'),
  priority: value('Among repositories that have a package, the lowest number wins.'),
  cost: value('Among repositories that have the same version, the lowest number wins.'),
  module_hotfixes: yesOrNo("Show packages that a module's stream would hide."),
  enablegroups: yesOrNo('Use its groups of packages.'),
  skip_if_unavailable: yesOrNo('Go on without it when it cannot be reached.'),
  metadata_expire: value('How long its metadata stays fresh.'),
  mirrorlist_expire: value('How long its list of mirrors stays fresh.'),
  failovermethod: value('The order in which yum tries its URLs.'),
  countme: yesOrNo("Let the repository's servers count this host."),
  keepcache: value('`1` keeps downloaded packages.'),
  keepalive: yesOrNo('Keep connections open.'),
  async: yesOrNo('Let yum download side by side.'),
  http_caching: value('What proxies may cache.'),
  ip_resolve: value('`4` or `6`, to use only that version of IP.'),
  retries: value('How often to try a download.'),
  timeout: value('How many seconds the server may stay silent.'),
  bandwidth: value('The bytes a second that the network can carry.'),
  throttle: value('The most bytes a second to use, or a share of `bandwidth`.'),
  username: value('The user to log in as.'),
  password: value('Their password.'),
  proxy: value('The URL of a proxy.'),
  proxy_username: value('The user to log in to the proxy as.'),
  proxy_password: value('Their password.'),
  sslverify: yesOrNo("Check the server's certificate."),
  sslcacert: value('The file of the authorities to trust.'),
  sslclientcert: value("The file of the host's certificate."),
  sslclientkey: value('The file of its key.'),
});
