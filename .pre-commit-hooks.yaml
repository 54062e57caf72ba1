- id: hwpolicy
  name: hwpolicy check
  description: Check Huawei Cloud IAM 5.0 policies; other JSON is skipped
  entry: hwpolicy check --only-policies
  language: rust
  types: [json]
  require_serial: true

- id: hwpolicy-fmt
  name: hwpolicy fmt
  description: Format Huawei Cloud IAM 5.0 policies; other JSON is skipped
  entry: hwpolicy fmt --only-policies
  language: rust
  types: [json]
  require_serial: true
