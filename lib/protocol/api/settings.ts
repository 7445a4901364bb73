import * as v from 'valibot';
import type { Capabilities } from '../../did/method/capabilities';
import type { Format } from '../../did/log/version';
import { lineSchema, noFieldsSchema } from '../fields';

export interface MethodView {
  format: Format;
  /** Set where the choice is a profile of the format. */
  profile?: { id: string; name: string };
  about: string;
  isEarlier: boolean;
  capabilities: Capabilities;
}

const trimmedSchema = v.pipe(lineSchema, v.trim());

/** An empty address means none. */
const networkSchema = v.object({
  sidetreeNode: trimmedSchema,
  sidetreeMethod: trimmedSchema,
  gateway: trimmedSchema,
});

export type NetworkSettings = v.InferOutput<typeof networkSchema>;

export const settingsRequests = {
  'methods.list': noFieldsSchema,
  'network.get': noFieldsSchema,
  'network.set': networkSchema,
};

export interface SettingsResults {
  /** The formats and profiles in which a DID can be created, the default first. */
  'methods.list': MethodView[];
  'network.get': NetworkSettings;
  'network.set': null;
}
