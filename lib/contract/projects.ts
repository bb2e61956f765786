import { z } from 'zod';
import { line, managedBySchema, pageParameters, searchParameter, timestampSchema } from './fields';

/** The id of a project or of an organization. */
export const scopeIdSchema = z
  .string()
  .trim()
  .regex(/^[a-z0-9-]{1,50}$/, 'Must be 1 to 50 lowercase letters, digits or dashes.');

export const createProjectSchema = z.strictObject({
  id: scopeIdSchema,
  displayName: line(255).optional().describe('The id, when left out.'),
});

export const updateProjectSchema = z.strictObject({ displayName: line(255) }).partial();

export const listProjectsSchema = z.strictObject({ q: searchParameter, ...pageParameters });

export const projectSchema = z
  .object({
    id: z.string(),
    displayName: z.string(),
    managedBy: managedBySchema,
    createdAt: timestampSchema,
    selfLink: z.string(),
  })
  .meta({ id: 'Project' });

export type Project = z.infer<typeof projectSchema>;

/** As much of an organization account as the administrator of a project where it has roles may see. */
export const projectGuestSchema = z
  .object({
    uid: z.string(),
    id: z.string(),
    displayName: z.string(),
    clientId: z.string(),
    roles: z.array(z.string()),
  })
  .meta({ id: 'ProjectGuest' });

export type ProjectGuest = z.infer<typeof projectGuestSchema>;
