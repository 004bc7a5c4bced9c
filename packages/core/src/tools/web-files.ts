/** Code, styles, markup and data, and the dotfiles in which tools keep their settings. */
export const WEB_FILES: RegExp =
  /\.([cm]?[jt]sx?|g[jt]s|vue|svelte|astro|json[c5]?|ya?ml|toml|grit|graphql|gql|(s|p|post)?css|sass|less|styl|html)$|(^|\/)\.[^/]+$/i;
