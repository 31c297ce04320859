import { z } from 'zod';

// Zod would otherwise try to compile its checks as text, which the content security policy forbids. This must run
// before any object schema is made, so main.ts imports it first.
z.config({ jitless: true });
