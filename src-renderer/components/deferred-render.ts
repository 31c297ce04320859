import type { Attachment } from 'svelte/attachments';

const pendingCallbacks = new Set<() => void>();
let isScheduled = false;

function scheduleNextCallback(): void {
  if (isScheduled || pendingCallbacks.size === 0) return;
  isScheduled = true;
  // A timer set during a frame fires once that frame has been painted.
  requestAnimationFrame(() => setTimeout(runNextCallback));
}

function runNextCallback(): void {
  isScheduled = false;
  const [next] = pendingCallbacks;
  if (!next) return;
  pendingCallbacks.delete(next);
  scheduleNextCallback();
  next();
}

/**
 * An attachment that defers expensive rendering until its element first nears the viewport. One callback runs per
 * animation frame, so that input never waits for more than one.
 */
export function deferUntilNearViewport(show: () => void): Attachment {
  return (element) => {
    const callback = (): void => show();
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        pendingCallbacks.add(callback);
        scheduleNextCallback();
      },
      // The margin of the window does not reach into a scrolling pane, which has its own.
      { rootMargin: '200px', scrollMargin: '200px' } as IntersectionObserverInit,
    );
    observer.observe(element);
    return () => {
      observer.disconnect();
      pendingCallbacks.delete(callback);
    };
  };
}
