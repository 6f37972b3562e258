# Prints each command line that any process has, once, until it is ended. It looks every millisecond or so.
$| = 1;
my (%printed, %looks);
while (1) {
  opendir(my $proc, '/proc') or die;
  # A process takes its own command line soon after it is born.
  for my $pid (grep { /^\d+$/ && $looks{$_}++ < 300 } readdir $proc) {
    open(my $file, '<', "/proc/$pid/cmdline") or next;
    my $line = join('', <$file>) =~ tr/\0\n/  /r;
    print "$line\n" unless $printed{$line}++;
  }
  select(undef, undef, undef, 0.001);
}
