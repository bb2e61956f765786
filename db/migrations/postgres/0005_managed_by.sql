ALTER TABLE "organizations" ADD COLUMN "policy_managed_by" text COLLATE "C";--> statement-breakpoint
ALTER TABLE "projects" ADD COLUMN "managed_by" text COLLATE "C";--> statement-breakpoint
ALTER TABLE "roles" ADD COLUMN "managed_by" text COLLATE "C";--> statement-breakpoint
ALTER TABLE "role_bindings" ADD COLUMN "managed_by" text COLLATE "C";--> statement-breakpoint
ALTER TABLE "accounts" ADD COLUMN "managed_by" text COLLATE "C";--> statement-breakpoint
ALTER TABLE "credentials" ADD COLUMN "is_declared" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "apis" ADD COLUMN "managed_by" text COLLATE "C";--> statement-breakpoint
CREATE INDEX "accounts_by_file" ON "accounts" USING btree ("org_id","managed_by","id") WHERE managed_by is not null;