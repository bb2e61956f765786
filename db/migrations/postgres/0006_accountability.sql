CREATE TABLE "mails" (
	"id" text COLLATE "C" PRIMARY KEY NOT NULL,
	"org_id" text COLLATE "C" NOT NULL,
	"member_id" text COLLATE "C" NOT NULL,
	"address" text COLLATE "C" NOT NULL,
	"mailbox" text COLLATE "C" NOT NULL,
	"kind" text COLLATE "C" NOT NULL,
	"finding_id" text COLLATE "C",
	"status" text COLLATE "C" NOT NULL,
	"attempts" bigint NOT NULL,
	"next_attempt_at" bigint,
	"last_result" text COLLATE "C",
	"created_at" bigint NOT NULL
);
--> statement-breakpoint
ALTER TABLE "organizations" ADD COLUMN "has_auditor_role" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "role_bindings" ADD COLUMN "granted_at" bigint;--> statement-breakpoint
ALTER TABLE "members" ADD COLUMN "wants_digest" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "members" ADD COLUMN "digest_day" bigint DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "accounts" ADD COLUMN "last_reviewed_at" bigint;--> statement-breakpoint
ALTER TABLE "accounts" ADD COLUMN "has_gained_role" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "mails" ADD CONSTRAINT "mails_org_id_organizations_id_fk" FOREIGN KEY ("org_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "mails" ADD CONSTRAINT "mails_member_id_members_id_fk" FOREIGN KEY ("member_id") REFERENCES "public"."members"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "mails_by_organization" ON "mails" USING btree ("org_id","created_at","id");--> statement-breakpoint
CREATE INDEX "mails_by_member" ON "mails" USING btree ("member_id");--> statement-breakpoint
CREATE INDEX "mails_due" ON "mails" USING btree ("next_attempt_at") WHERE next_attempt_at is not null;--> statement-breakpoint
CREATE INDEX "mails_by_time" ON "mails" USING btree ("created_at");--> statement-breakpoint
UPDATE organizations SET has_auditor_role = true
WHERE NOT EXISTS (SELECT 1 FROM roles WHERE roles.org_id = organizations.id AND lower(roles.slug) = 'iam.auditor');--> statement-breakpoint
INSERT INTO roles (org_id, slug, description, permissions, search_text, created_at)
SELECT id, 'iam.auditor', 'Reads all that an administrator of its scope can, and changes nothing.', '[]',
  'iam.auditor' || chr(10) || 'reads all that an administrator of its scope can, and changes nothing.', created_at
FROM organizations WHERE has_auditor_role;
