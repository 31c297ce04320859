<!-- @component The text beneath one heading of the manual. -->
<script lang="ts">
  import { showMarkdown } from './html.ts';
  import type { Section } from './markdown.ts';

  const { path, section }: { path: string; section: Section } = $props();
</script>

<div class="prose" {@attach (element) => showMarkdown(element, path, section.body)}></div>

<style>
  .prose {
    font-size: 15px;
    line-height: 1.5;
    overflow-wrap: break-word;
  }

  .prose :global {
    p,
    ul,
    ol,
    pre,
    table,
    div.formula {
      margin: 10px 0 0;
    }

    ul,
    ol {
      padding-left: 24px;
    }

    ul {
      list-style: disc;
    }

    li + li {
      margin-top: 4px;
    }

    a {
      color: var(--accent);
    }

    code {
      padding: 1px 3px;
      border-radius: 3px;
      background: var(--hover);
      font-size: 12.5px;
    }

    pre {
      padding: 10px 12px;
      border: 1px solid var(--line);
      border-radius: var(--radius);
      background: var(--panel);
      overflow-wrap: anywhere;
      white-space: pre-wrap;
    }

    pre code {
      padding: 0;
      background: none;
    }

    table {
      width: 100%;
      border-block: 1px solid var(--edge);
      border-collapse: collapse;
      font-size: 14px;
      line-height: 1.35;
    }

    th,
    td {
      padding: 5px 14px 5px 0;
      border-top: 1px solid var(--line);
      vertical-align: baseline;
    }

    th:not([align]) {
      text-align: left;
    }

    blockquote {
      margin: 10px 0 0;
      padding-left: 12px;
      border-left: 3px solid var(--edge);
      color: var(--muted);
    }

    img {
      max-width: 100%;
      border: 1px solid var(--line);
      border-radius: var(--radius);
    }

    .katex {
      font-size: 1.05em;
    }

    div.formula {
      position: relative;
      padding: 6px 0 6px 16px;
      overflow: auto hidden;
      line-height: 2;
    }
  }
</style>
