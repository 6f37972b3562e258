import type { Facts, Snapshot } from './snapshot.ts';

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** By the host's clock and in its time zone, but for `iso8601` and `iso8601_micro`, which are in UTC. */
export function dateTimeFacts(snapshot: Snapshot): Facts {
  const [epoch = '', nanoseconds = '', offset = '+0000', tz, weeknumber] = snapshot.section('date').split(' ');
  // BusyBox may not know %N.
  const micro = /^\d{6}/.exec(nanoseconds)?.[0] ?? '000000';
  const minutesAhead = Number(offset.slice(0, 3)) * 60 + Number(offset.charAt(0) + offset.slice(3));
  const local = new Date((Number(epoch) + minutesAhead * 60) * 1000);
  const [year, month, day, hour, minute, second] = local.toISOString().split(/\D/);
  const utc = new Date(Number(epoch) * 1000).toISOString().slice(0, 19);
  const basic = `${year}${month}${day}T${hour}${minute}${second}`;
  return {
    date_time: {
      year,
      month,
      day,
      hour,
      minute,
      second,
      date: `${year}-${month}-${day}`,
      time: `${hour}:${minute}:${second}`,
      weekday: WEEKDAYS[local.getUTCDay()],
      weekday_number: String(local.getUTCDay()),
      weeknumber,
      epoch,
      epoch_int: epoch,
      iso8601: `${utc}Z`,
      iso8601_micro: `${utc}.${micro}Z`,
      iso8601_basic: basic + micro,
      iso8601_basic_short: basic,
      tz,
      tz_offset: offset,
    },
  };
}
