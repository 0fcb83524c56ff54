import { AssetsController } from './assets.controller';
import { ClaimPages } from './portal/claim';
import { Renderer } from './renderer';

export { PageFilter } from './page-filter';

export const WEB_CONTROLLERS = [AssetsController, ClaimPages];

export const WEB_PROVIDERS = [Renderer];
