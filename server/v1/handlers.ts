import { changeAccessBindings, setAccessBindings } from '@/lib/accounts/access-bindings/change';
import { listAccessBindings, listCandidates } from '@/lib/accounts/access-bindings/read';
import { listApiCallers, listCallableApis, listUnregisteredAudiences } from '@/lib/accounts/api-access';
import { changeAccounts } from '@/lib/accounts/bulk';
import { createAccount } from '@/lib/accounts/create';
import { issueCredential } from '@/lib/accounts/credentials/issue';
import { findSecret, reportLeak } from '@/lib/accounts/credentials/leaks';
import { getCredential, listCredentials } from '@/lib/accounts/credentials/read';
import { renameCredential } from '@/lib/accounts/credentials/rename';
import { revokeCredential } from '@/lib/accounts/credentials/revoke';
import { rotateCredential } from '@/lib/accounts/credentials/rotate';
import { getRotation } from '@/lib/accounts/credentials/rotation-progress';
import { deleteAccount } from '@/lib/accounts/delete';
import { deleteProject } from '@/lib/accounts/delete-project';
import { listDeletedAccounts, restoreAccount } from '@/lib/accounts/deleted';
import { listEffectiveRoles } from '@/lib/accounts/effective-roles';
import { whileUnchanged } from '@/lib/accounts/fields';
import { getAccount, getCapabilities } from '@/lib/accounts/get';
import { listAccounts } from '@/lib/accounts/list';
import { listProjectGuests } from '@/lib/accounts/project-guests';
import {
  getProjectRoles,
  listProjectRoles,
  removeProjectRoles,
  setProjectRoles,
} from '@/lib/accounts/project-roles';
import { updateAccount } from '@/lib/accounts/update';
import { getUsage, listRefusals } from '@/lib/accounts/usage/read';
import { listWaysIn } from '@/lib/accounts/ways-in';
import { applyConfig } from '@/lib/config/apply';
import { exportConfig } from '@/lib/config/export';
import { listAccountOperations, listOperations } from '@/lib/core/audit/history';
import { getChain, verifyChain } from '@/lib/core/audit/verify';
import { confirmAccess } from '@/lib/oversight/access-review';
import { exportOperations } from '@/lib/oversight/exports/audit-log';
import { exportInventory } from '@/lib/oversight/exports/inventory';
import { exportReviews } from '@/lib/oversight/exports/reviews';
import { listFindings } from '@/lib/oversight/findings/list';
import { getOverview } from '@/lib/oversight/findings/overview';
import { snoozeFinding, unsnoozeFinding } from '@/lib/oversight/findings/snooze';
import { listMail, sendTestMail } from '@/lib/oversight/mail/manage';
import { handOverAccounts, listKnownSecrets } from '@/lib/oversight/off-boarding';
import { listViolations } from '@/lib/oversight/policy-violations';
import { getAccountReach, getMemberReach } from '@/lib/oversight/reach/graph';
import {
  createWebhook,
  deleteWebhook,
  rotateWebhookSecret,
  testWebhook,
  updateWebhook,
} from '@/lib/oversight/webhooks/manage';
import { getWebhook, listDeliveries, listWebhooks } from '@/lib/oversight/webhooks/read';
import { createApi, deleteApi, updateApi } from '@/lib/tenant/apis/manage';
import { getApi, listApis } from '@/lib/tenant/apis/read';
import { getMember, listMembers } from '@/lib/tenant/members/list';
import { inviteMember, removeMember, unlinkMember, updateMember } from '@/lib/tenant/members/manage';
import { describeCaller, updateCaller } from '@/lib/tenant/members/me';
import { getPolicy, updatePolicy } from '@/lib/tenant/policy';
import { createProject, getProject, listProjects, updateProject } from '@/lib/tenant/projects';
import { listRoleBindings, setRoleBinding } from '@/lib/tenant/roles/holders';
import { createRole, deleteRole, getRole, listRoles, updateRole } from '@/lib/tenant/roles/roles';
import { listSigningKeys, rotateSigningKey } from '@/lib/tenant/signing-keys/rotate';
import { checkSso, deleteSso, getSso, saveSso } from '@/lib/tenant/sso/settings';
import { impersonate } from '@/lib/tokens/impersonate';
import { inspectToken, previewToken } from '@/lib/tokens/inspect';
import type { Handlers } from './call';

/** Each route's use case. The compiler holds its input and its reply to the route's schemas. */
export const HANDLERS: Handlers = {
  'GET /service-accounts': ({ actor, query }) => listAccounts(actor, query),
  'POST /service-accounts': ({ actor, body }) => createAccount(actor, body),
  'GET /service-accounts/{id}': ({ actor, path }) => getAccount(actor, path.id),
  'PATCH /service-accounts/{id}': ({ actor, path, body, precondition }) =>
    updateAccount(actor, path.id, body, precondition),
  'DELETE /service-accounts/{id}': ({ actor, path, precondition }) =>
    deleteAccount(actor, path.id, precondition),
  'GET /deleted-service-accounts': ({ actor, query }) => listDeletedAccounts(actor, query),
  'POST /service-accounts/{id}/restore': ({ actor, path, body }) => restoreAccount(actor, path.id, body),
  'GET /service-accounts/{id}/capabilities': ({ actor, path }) => getCapabilities(actor, path.id),
  'GET /service-accounts/{id}/ways-in': ({ actor, path, query }) => listWaysIn(actor, path.id, query),
  'GET /service-accounts/{id}/operations': ({ actor, path, query }) =>
    listAccountOperations(actor, path.id, query),
  'GET /service-accounts/{id}/project-roles': ({ actor, path, query }) =>
    listProjectRoles(actor, path.id, query),
  'GET /service-accounts/{id}/project-roles/{projectId}': ({ actor, path }) =>
    getProjectRoles(actor, path.id, path.projectId),
  'PUT /service-accounts/{id}/project-roles/{projectId}': ({ actor, path, body, precondition }) =>
    setProjectRoles(actor, path.id, path.projectId, body, precondition),
  'DELETE /service-accounts/{id}/project-roles/{projectId}': ({ actor, path, precondition }) =>
    removeProjectRoles(actor, path.id, path.projectId, precondition),
  'GET /service-accounts/{id}/effective-roles': ({ actor, path, query }) =>
    listEffectiveRoles(actor, path.id, query),
  'POST /bulk-changes': ({ actor, body }) => changeAccounts(actor, body),
  'GET /inventory': ({ actor, query }) => exportInventory(actor, query),

  'GET /service-accounts/{id}/credentials': ({ actor, path, query }) =>
    listCredentials(actor, path.id, query),
  'POST /service-accounts/{id}/credentials': ({ actor, path, body, precondition }) =>
    whileUnchanged(actor, path.id, precondition, (inner) => issueCredential(inner, path.id, body)),
  'GET /service-accounts/{id}/credentials/{credentialId}': ({ actor, path }) =>
    getCredential(actor, path.id, path.credentialId),
  'PATCH /service-accounts/{id}/credentials/{credentialId}': ({ actor, path, body }) =>
    renameCredential(actor, path.id, path.credentialId, body),
  'DELETE /service-accounts/{id}/credentials/{credentialId}': ({ actor, path, query, precondition }) =>
    whileUnchanged(actor, path.id, precondition, (inner) =>
      revokeCredential(inner, path.id, path.credentialId, query),
    ),
  'POST /service-accounts/{id}/credentials/{credentialId}/rotate': ({ actor, path, body, precondition }) =>
    whileUnchanged(actor, path.id, precondition, (inner) =>
      rotateCredential(inner, path.id, path.credentialId, body),
    ),
  'GET /service-accounts/{id}/credentials/{credentialId}/rotation': ({ actor, path }) =>
    getRotation(actor, path.id, path.credentialId),
  'POST /secret-searches': ({ actor, body }) => findSecret(actor, body),
  'POST /leaked-secrets': ({ body, origin }) => reportLeak(body, origin),

  'GET /service-accounts/{id}/access-bindings': ({ actor, path, query }) =>
    listAccessBindings(actor, path.id, query),
  'PUT /service-accounts/{id}/access-bindings': ({ actor, path, body, precondition }) =>
    setAccessBindings(actor, path.id, body, precondition),
  'PATCH /service-accounts/{id}/access-bindings': ({ actor, path, body, precondition }) =>
    changeAccessBindings(actor, path.id, body, precondition),
  'GET /service-accounts/{id}/candidates': ({ actor, path, query }) => listCandidates(actor, path.id, query),
  'POST /service-accounts/{id}/tokens': ({ actor, path, body, precondition }) =>
    whileUnchanged(actor, path.id, precondition, (inner) => impersonate(inner, path.id, body)),

  'GET /overview': ({ actor, query }) => getOverview(actor, query),
  'GET /findings': ({ actor, query }) => listFindings(actor, query),
  'PUT /findings/{id}/snooze': ({ actor, path, body }) => snoozeFinding(actor, path.id, body),
  'DELETE /findings/{id}/snooze': ({ actor, path }) => unsnoozeFinding(actor, path.id),
  'GET /service-accounts/{id}/usage': ({ actor, path, query }) => getUsage(actor, path.id, query),
  'GET /service-accounts/{id}/refusals': ({ actor, path }) => listRefusals(actor, path.id),

  'POST /service-accounts/{id}/reviews': ({ actor, path, body, precondition }) =>
    confirmAccess(actor, path.id, body, precondition),
  'GET /reviews/export': ({ actor, query }) => exportReviews(actor, query),
  'GET /service-accounts/{id}/reach': ({ actor, path }) => getAccountReach(actor, path.id),
  'GET /members/{id}/reach': ({ actor, path }) => getMemberReach(actor, path.id),
  'POST /members/{id}/hand-over': ({ actor, path, body }) => handOverAccounts(actor, path.id, body),
  'GET /mail': ({ actor, query }) => listMail(actor, query),
  'POST /mail/test': ({ actor }) => sendTestMail(actor),

  'GET /projects': ({ actor, query }) => listProjects(actor, query),
  'POST /projects': ({ actor, body }) => createProject(actor, body),
  'GET /projects/{id}': ({ actor, path }) => getProject(actor, path.id),
  'PATCH /projects/{id}': ({ actor, path, body }) => updateProject(actor, path.id, body),
  'DELETE /projects/{id}': ({ actor, path }) => deleteProject(actor, path.id),
  'GET /projects/{id}/organization-accounts': ({ actor, path, query }) =>
    listProjectGuests(actor, path.id, query),

  'GET /roles': ({ actor, query }) => listRoles(actor, query),
  'POST /roles': ({ actor, body }) => createRole(actor, body),
  'GET /roles/{slug}': ({ actor, path }) => getRole(actor, path.slug),
  'PATCH /roles/{slug}': ({ actor, path, body }) => updateRole(actor, path.slug, body),
  'DELETE /roles/{slug}': ({ actor, path }) => deleteRole(actor, path.slug),
  'GET /role-bindings': ({ actor, query }) => listRoleBindings(actor, query),
  'PUT /role-bindings': ({ actor, body }) => setRoleBinding(actor, body),

  'GET /apis': ({ actor, query }) => listApis(actor, query),
  'POST /apis': ({ actor, body }) => createApi(actor, body),
  'GET /apis/{id}': ({ actor, path }) => getApi(actor, path.id),
  'PATCH /apis/{id}': ({ actor, path, body }) => updateApi(actor, path.id, body),
  'DELETE /apis/{id}': ({ actor, path }) => deleteApi(actor, path.id),
  'GET /apis/{id}/callers': ({ actor, path, query }) => listApiCallers(actor, path.id, query),
  'GET /service-accounts/{id}/apis': ({ actor, path }) => listCallableApis(actor, path.id),
  'GET /unregistered-audiences': ({ actor }) => listUnregisteredAudiences(actor),
  'GET /service-accounts/{id}/token-preview': ({ actor, path, query }) => previewToken(actor, path.id, query),
  'POST /token-inspections': ({ actor, body }) => inspectToken(actor, body),

  'GET /me': ({ actor }) => describeCaller(actor),
  'PATCH /me': ({ actor, body }) => updateCaller(actor, body),
  'GET /members': ({ actor, query }) => listMembers(actor, query),
  'POST /members': ({ actor, body }) => inviteMember(actor, body),
  'GET /members/{id}': ({ actor, path }) => getMember(actor, path.id),
  'PATCH /members/{id}': ({ actor, path, body }) => updateMember(actor, path.id, body),
  'DELETE /members/{id}': ({ actor, path }) => removeMember(actor, path.id),
  'GET /members/{id}/secrets': ({ actor, path, query }) => listKnownSecrets(actor, path.id, query),
  'POST /members/{id}/unlink': ({ actor, path }) => unlinkMember(actor, path.id),

  'GET /operations': ({ actor, query }) => listOperations(actor, query),
  'GET /operations/export': ({ actor, query }) => exportOperations(actor, query),
  'GET /operations/chain': ({ actor }) => getChain(actor),
  'GET /operations/verification': ({ actor, query }) => verifyChain(actor, query),

  'GET /webhooks': ({ actor }) => listWebhooks(actor),
  'POST /webhooks': ({ actor, body }) => createWebhook(actor, body),
  'GET /webhooks/{id}': ({ actor, path }) => getWebhook(actor, path.id),
  'PATCH /webhooks/{id}': ({ actor, path, body }) => updateWebhook(actor, path.id, body),
  'DELETE /webhooks/{id}': ({ actor, path }) => deleteWebhook(actor, path.id),
  'POST /webhooks/{id}/rotate': ({ actor, path }) => rotateWebhookSecret(actor, path.id),
  'POST /webhooks/{id}/test': ({ actor, path }) => testWebhook(actor, path.id),
  'GET /webhooks/{id}/deliveries': ({ actor, path, query }) => listDeliveries(actor, path.id, query),

  'GET /policy': ({ actor }) => getPolicy(actor),
  'PATCH /policy': ({ actor, body }) => updatePolicy(actor, body),
  'GET /policy/violations': ({ actor, query }) => listViolations(actor, query),
  'GET /sso': ({ actor }) => getSso(actor),
  'PUT /sso': ({ actor, body }) => saveSso(actor, body),
  'DELETE /sso': ({ actor }) => deleteSso(actor),
  'POST /sso/check': ({ actor, body }) => checkSso(actor, body),
  'GET /signing-keys': ({ actor }) => listSigningKeys(actor),
  'POST /signing-keys': ({ actor, body }) => rotateSigningKey(actor, body),

  'POST /apply': ({ actor, body, progress }) => applyConfig(actor, body, progress),
  'GET /config': ({ actor, query }) => exportConfig(actor, query),
};
