// A worker that keeps time for the console. A browser slows a hidden page's own timers to one a minute, too slow for an alarm.
onmessage = ({ data: [number, milliseconds] }) => setTimeout(() => postMessage(number), milliseconds);
