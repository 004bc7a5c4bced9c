import type { VNode } from 'preact';
import type { PageData } from '../../data/page-data';
import { counted, day, shortHash } from '../../model/format';
import { useNavigation } from '../navigation';
import type { Theme } from '../use-theme';

function Revision({ name, hash }: { name?: string; hash: string | null }): VNode {
  return (
    <>
      {name && !hash?.startsWith(name) && `${name} `}
      {hash && <code title={hash}>{shortHash(hash)}</code>}
    </>
  );
}

function Origin({ data: { change, history, revision, scannedFiles } }: { data: PageData }): VNode {
  if (change) {
    const { base, head } = change;
    const isUncommitted = head.ref === 'work tree' || head.ref === 'index';
    return (
      <p>
        From <Revision name={base.ref} hash={base.hash} /> to{' '}
        <Revision
          name={isUncommitted ? `the ${head.ref}${head.hash ? ' on' : ''}` : head.ref}
          hash={head.hash}
        />
      </p>
    );
  }
  const time = history?.times.at(-1);
  return (
    <p>
      {revision ? (
        <>
          Revision <Revision name={history?.names.at(-1)} hash={revision.hash} />
        </>
      ) : (
        'No git revision'
      )}
      {revision?.dirty && ' with uncommitted changes'}
      {time !== undefined && ` · ${day(time)}`} · {counted(scannedFiles, 'file')}
    </p>
  );
}

export function Header({ data, theme }: { data: PageData; theme: Theme }): VNode {
  const { go } = useNavigation();
  const other = theme === 'dark' ? 'light' : 'dark';
  return (
    <div class="masthead">
      <h1>Technical debt{data.name && <span> {data.name}</span>}</h1>
      <button onClick={() => go({ theme: other }, 'replace')}>
        {other === 'dark' ? 'Dark' : 'Light'} theme
      </button>
      <Origin data={data} />
    </div>
  );
}
