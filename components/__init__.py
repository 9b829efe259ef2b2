"""The Dash side. It installs as `tsdash.components`, so its imports of itself are relative."""
