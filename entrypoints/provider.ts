import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { installProvider } from '@/lib/page/provider';

export default defineUnlistedScript({ globalName: false, main: installProvider });
