import { Document, isScalar, visit } from 'yaml';
import type { Config } from '@/lib/contract/config';
import { CONFIG_SCHEMA_PATH } from '@/lib/contract/constants';

/** With a server's URL, the first line tells an editor where the schema is. */
export function writeConfigFile(config: Config, serverUrl?: string): string {
  // Quoted as YAML 1.1 needs too, since other tools may read the file by it.
  const document = new Document(config, { aliasDuplicateObjects: false, compat: 'yaml-1.1' });
  visit(document, {
    Seq(_key, node) {
      node.flow = node.items.length <= 4 && node.items.every(isScalar);
    },
  });
  const heading = serverUrl ? `# yaml-language-server: $schema=${serverUrl}${CONFIG_SCHEMA_PATH}\n` : '';
  return heading + document.toString({ lineWidth: 0, flowCollectionPadding: false, blockQuote: false });
}
