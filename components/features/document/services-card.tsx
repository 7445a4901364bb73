import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { printable } from '@/lib/data/printable';
import { fragmentOf } from '@/lib/did/address/did-url';
import type { IdentityDetail, ServiceView } from '@/lib/protocol/api/identities';
import type { EditInput } from '@/lib/protocol/edits';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { TextArea, TextField } from '../../primitives/fields';
import { Card, Item } from '../../primitives/layout';
import { keptThroughLock } from '../../store/kept-state';

const useName = keptThroughLock<string>();
const useServiceType = keptThroughLock<string>();
const useEndpoint = keptThroughLock<string>();

export function ServicesCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card
      title="Services"
      about="Where to reach you, or learn more about you."
      actions={
        identity.capabilities.services && (
          <ChangeButton
            identity={identity}
            label="Add a service"
            icon={Plus}
            form={(props) => <ServiceForm {...props} />}
          />
        )
      }
    >
      <ul className="items">
        {identity.services.map((service, index) => {
          const name = `#${printable(fragmentOf(service.id))}`;
          return (
            <Item
              key={`${index} ${service.id}`}
              title={
                <>
                  {name} <span className="badge neutral">{printable(service.type)}</span>
                </>
              }
              about={printable(service.endpoint)}
              actions={
                <>
                  {identity.capabilities.services && (
                    <ChangeButton
                      identity={identity}
                      kind="icon"
                      icon={Pencil}
                      label={`Change ${name}`}
                      form={(props) => <ServiceForm {...props} service={service} />}
                    />
                  )}
                  <ChangeButton
                    identity={identity}
                    kind="icon"
                    icon={Trash2}
                    label={`Remove ${name}`}
                    edit={{ type: 'removeService', id: service.id }}
                  />
                </>
              }
            />
          );
        })}
      </ul>
    </Card>
  );
}

function ServiceForm({ service, ...props }: ChangeProps & { service?: ServiceView }): ReactNode {
  const [name, setName] = useName('');
  const [serviceType, setServiceType] = useServiceType(service?.type ?? 'LinkedDomains');
  const [endpoint, setEndpoint] = useEndpoint(service?.endpoint ?? '');
  const edit: EditInput = service
    ? { type: 'changeService', id: service.id, serviceType, endpoint }
    : { type: 'addService', name, serviceType, endpoint };
  return (
    <ChangeForm {...props} edits={[edit]}>
      {!service && (
        <TextField label="Id" placeholder="website" value={name} onChange={setName} required />
      )}
      <TextField label="Type" value={serviceType} onChange={setServiceType} required />
      <TextArea
        label="Endpoint"
        hint="A URL, or JSON for anything more."
        placeholder="https://example.com"
        rows={2}
        value={endpoint}
        onChange={setEndpoint}
        required
      />
    </ChangeForm>
  );
}
