// A change may edit the configs that judge it. Today's rules judge both sides all the same; this folder finds what
// such an edit hides or brings, and carries a config along when its folder moves.
export { type Outcome } from './hidden-by-config';
export { judgeConfigEdit, withMovedBaseRules } from './judge-config-edit';
export { movedConfigs } from './moved-configs';
export { mayBeStillExcluded, withoutStillExcluded } from './still-excluded';
export { type Switched, byRule, switchedInTools } from './switched-on';
