import { type ComponentChildren, type VNode, createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { PageData } from '../../data/page-data';
import { shortHash } from '../../model/format';
import { commitUrl, fileUrl } from '../../model/links';

export const OriginContext = createContext<Pick<PageData, 'repository' | 'revision' | 'change'>>({
  revision: null,
});

/** A link to the code host; without an address, only its text. */
export function HostLink({ href, children }: { href?: string; children: ComponentChildren }): VNode {
  const kind = useContext(OriginContext).repository?.host?.kind;
  if (!href) return <>{children}</>;
  return (
    <a class="host" href={href} target="_blank" rel="noreferrer" title={`Open on ${kind}`}>
      {children}
    </a>
  );
}

export function CommitLink({ hash }: { hash: string }): VNode {
  return (
    <HostLink href={commitUrl(useContext(OriginContext).repository, hash)}>
      <code>{shortHash(hash)}</code>
    </HostLink>
  );
}

interface Place {
  path: string;
  line?: number;
  /** The place is one in the base of a compare. */
  inBase?: boolean;
}

export function FileLink({ path, line, inBase, children }: Place & { children: ComponentChildren }): VNode {
  const { repository, revision, change } = useContext(OriginContext);
  const isCommitted = !repository?.uncommitted.includes(path);
  const hash = inBase ? change?.base.hash : isCommitted && (change?.head ?? revision)?.hash;
  return (
    <HostLink href={repository && hash ? fileUrl(repository, hash, path, line) : undefined}>
      {children}
    </HostLink>
  );
}
