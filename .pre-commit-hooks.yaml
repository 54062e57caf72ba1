- id: hwpolicy
  name: hwpolicy check
  description: Check Huawei Cloud policies in JSON, Terraform source and templates; other files are skipped
  entry: hwpolicy check --only-policies
  language: rust
  files: '(?i)(\.(json|tf|tofu|tfvars|tftpl|tpl)|(^|/)terragrunt\.hcl)$'
  require_serial: true

- id: hwpolicy-fmt
  name: hwpolicy fmt
  description: Format Huawei Cloud policies; other JSON is skipped
  entry: hwpolicy fmt --only-policies
  language: rust
  types: [json]
  require_serial: true
