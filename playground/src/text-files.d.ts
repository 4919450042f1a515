// scripts/bundle.ts loads these as text.
declare module "*.ini" {
  const text: string;
  export default text;
}
declare module "*.cfg" {
  const text: string;
  export default text;
}
declare module "*.toml" {
  const text: string;
  export default text;
}
