using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Foothold.Service.Tests.Harness;

internal static class Eventually
{
    public static async Task<T> Async<T>(
        Func<Task<T>> look,
        Func<T, bool> wanted,
        [CallerArgumentExpression(nameof(wanted))] string what = ""
    )
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(150))
        {
            var seen = await look();
            if (wanted(seen))
            {
                return seen;
            }

            Assert.True(waited.Elapsed < ChildProcess.Patience, $"Never saw {what}. Last saw: {seen}");
        }
    }

    public static Task Async(Func<bool> wanted, [CallerArgumentExpression(nameof(wanted))] string what = "") =>
        Async(() => Task.FromResult(wanted()), seen => seen, what);
}
