CREATE TABLE `mails` (
	`id` text PRIMARY KEY NOT NULL,
	`org_id` text NOT NULL,
	`member_id` text NOT NULL,
	`address` text NOT NULL,
	`mailbox` text NOT NULL,
	`kind` text NOT NULL,
	`finding_id` text,
	`status` text NOT NULL,
	`attempts` integer NOT NULL,
	`next_attempt_at` integer,
	`last_result` text,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`org_id`) REFERENCES `organizations`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`member_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `mails_by_organization` ON `mails` (`org_id`,`created_at`,`id`);--> statement-breakpoint
CREATE INDEX `mails_by_member` ON `mails` (`member_id`);--> statement-breakpoint
CREATE INDEX `mails_due` ON `mails` (`next_attempt_at`) WHERE next_attempt_at is not null;--> statement-breakpoint
CREATE INDEX `mails_by_time` ON `mails` (`created_at`);--> statement-breakpoint
ALTER TABLE `organizations` ADD `has_auditor_role` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `role_bindings` ADD `granted_at` integer;--> statement-breakpoint
ALTER TABLE `members` ADD `wants_digest` integer DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE `members` ADD `digest_day` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `accounts` ADD `last_reviewed_at` integer;--> statement-breakpoint
ALTER TABLE `accounts` ADD `has_gained_role` integer DEFAULT false NOT NULL;--> statement-breakpoint
UPDATE organizations SET has_auditor_role = true
WHERE NOT EXISTS (SELECT 1 FROM roles WHERE roles.org_id = organizations.id AND lower(roles.slug) = 'iam.auditor');--> statement-breakpoint
INSERT INTO roles (org_id, slug, description, permissions, search_text, created_at)
SELECT id, 'iam.auditor', 'Reads all that an administrator of its scope can, and changes nothing.', '[]',
  'iam.auditor' || char(10) || 'reads all that an administrator of its scope can, and changes nothing.', created_at
FROM organizations WHERE has_auditor_role;
