import { simpleParser, type ParsedMail } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { freePort } from './free-port';

/** A real SMTP server on loopback, which wants a password. Set `refuseWith` to a reply code to make it fail. */
export async function startMailServer() {
  const state = { received: [] as (ParsedMail & { recipients: string[] })[], refuseWith: 0 };
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _session, done) =>
      password === 'p@ss' ? done(null, { user: username }) : done(new Error('Wrong password')),
    onRcptTo: (_address, _session, done) =>
      done(
        state.refuseWith
          ? Object.assign(new Error('Refused by relay.internal'), { responseCode: state.refuseWith })
          : null,
      ),
    onData(stream, { envelope }, done) {
      void simpleParser(stream).then((mail) => {
        state.received.push({ ...mail, recipients: envelope.rcptTo.map(({ address }) => address) });
        done();
      });
    },
  });
  const port = await freePort();
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  return Object.assign(state, {
    settings: {
      KEYWARD_SMTP_URL: `smtp://keyward:p%40ss@127.0.0.1:${port}`,
      KEYWARD_MAIL_FROM: 'Keyward <keyward@example.com>',
    },
    close: () => new Promise<void>((resolve) => server.close(resolve)),
  });
}
