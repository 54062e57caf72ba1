// Texts to start from, each with an action worth asking about.

export const EXAMPLES = {
  mistakes: {
    action: "ecs:cloudServers:delete",
    text: `{
  "Version": "5.0",
  "Statement": [
    {
      "Effect": "allow",
      "Action": ["ecs:*", "evs:volumes:list"]，
      "Condition": {
        "Bool": {"g:MFAPresent": ["true"]}
      },
    }
  ]
}
`,
  },
  identity: {
    action: "ecs:cloudServers:delete",
    text: `{
  "Version": "5.0",
  "Statement": [
    {"Effect": "Allow", "Action": ["ecs:*:*"]},
    {
      "Effect": "Deny",
      "Action": ["ecs:*:delete*"],
      "Condition": {"BoolIfExists": {"g:MFAPresent": ["false"]}}
    }
  ]
}
`,
  },
  classic: {
    action: "ecs:cloudServers:list",
    text: `{
  "Version": "1.1",
  "Statement": [
    {"Effect": "Allow", "Action": ["ecs:*:get*", "ecs:cloudServers:lsit"]}
  ]
}
`,
  },
  bucket: {
    action: "GetObject",
    text: `{
  "Statement": [
    {
      "Effect": "Allow",
      "Principal": {"ID": ["*"]},
      "Action": ["GetObject", "PutObject"],
      "Resource": ["site/*"]
    }
  ]
}
`,
  },
  terraform: {
    action: "iam:users:createUser",
    text: `locals {
  services = ["ecs", "evs", "vpc"]
}

resource "huaweicloud_identity_role" "reader" {
  name = "reader"
  type = "XA"
  policy = jsonencode({
    Version = "1.1"
    Statement = [{
      Effect = "Allow"
      Action = [for name in local.services : "\${name}:*:get*"]
    }]
  })
}
`,
  },
} as const;

export type Example = keyof typeof EXAMPLES;
