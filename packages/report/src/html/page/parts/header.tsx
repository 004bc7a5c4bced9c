import type { VNode } from 'preact';
import type { PageData } from '../../data/page-data';
import { counted, day } from '../../model/format';
import { useNavigation } from '../navigation';
import type { Theme } from '../use-theme';
import { CommitLink, HostLink } from './host-links';

function Revision({ name, hash }: { name?: string; hash: string | null }): VNode {
  return (
    <>
      {name && !hash?.startsWith(name) && `${name} `}
      {hash && <CommitLink hash={hash} />}
    </>
  );
}

function Origin({ data: { change, history, revision, scannedFiles } }: { data: PageData }): VNode {
  if (change) {
    const { base, head } = change;
    const isUncommitted = head.ref === 'work tree' || head.ref === 'index';
    return (
      <>
        From <Revision name={base.ref} hash={base.hash} /> to{' '}
        <Revision
          name={isUncommitted ? `the ${head.ref}${head.hash ? ' on' : ''}` : head.ref}
          hash={head.hash}
        />
      </>
    );
  }
  const time = history?.times.at(-1);
  // A period's name is a date, which would stand beside the commit's own.
  const name = history?.by === undefined || history.by === 'tag' ? history?.names.at(-1) : undefined;
  return (
    <>
      {revision ? (
        <>
          Revision <Revision name={name} hash={revision.hash} />
        </>
      ) : (
        'No git revision'
      )}
      {revision?.dirty && ' with uncommitted changes'}
      {time !== undefined && ` · ${day(time)}`} · {counted(scannedFiles, 'file')}
    </>
  );
}

export function Header({ data, theme }: { data: PageData; theme: Theme }): VNode {
  const { go } = useNavigation();
  const { repository } = data;
  const name = data.name ?? repository?.name;
  const other = theme === 'dark' ? 'light' : 'dark';
  return (
    <div class="masthead">
      <h1>Technical debt{name && <span> {name}</span>}</h1>
      <button onClick={() => go({ theme: other }, 'replace')}>
        {other === 'dark' ? 'Dark' : 'Light'} theme
      </button>
      <p>
        {repository && (repository.host || repository.name !== name) && (
          <>
            <HostLink href={repository.host?.url}>
              {repository.host?.url.replace(/^\w+:\/\//, '') ?? repository.name}
            </HostLink>
            {' · '}
          </>
        )}
        <Origin data={data} />
      </p>
    </div>
  );
}
