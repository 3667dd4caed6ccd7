// 'volspec/replication': what the project's own notebooks need to feed the paper.
export { exhibits, type Exhibits } from './paper/exhibits.js';
