ALTER TABLE `organizations` ADD `policy_managed_by` text;--> statement-breakpoint
ALTER TABLE `projects` ADD `managed_by` text;--> statement-breakpoint
ALTER TABLE `roles` ADD `managed_by` text;--> statement-breakpoint
ALTER TABLE `role_bindings` ADD `managed_by` text;--> statement-breakpoint
ALTER TABLE `accounts` ADD `managed_by` text;--> statement-breakpoint
CREATE INDEX `accounts_by_file` ON `accounts` (`org_id`,`managed_by`,`id`) WHERE managed_by is not null;--> statement-breakpoint
ALTER TABLE `credentials` ADD `is_declared` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `apis` ADD `managed_by` text;