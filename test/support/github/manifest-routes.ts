export const manifestRoutes = {};
