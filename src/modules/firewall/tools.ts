/** The firewalls' programs are in sbin, and their messages are read in English. */
export const WITH_SBIN = 'export PATH="$PATH:/usr/sbin:/sbin" LC_ALL=C LANGUAGE=C';
