namespace Foothold.Tests;

/// <summary>How many seeds a test tries. `scripts/test --long` asks for the large counts.</summary>
internal static class Seeds
{
    public static bool AreMany => Environment.GetEnvironmentVariable("FOOTHOLD_LONG") == "1";

    public static int Count(int usual, int many) => AreMany ? many : usual;

    /// <summary>The most misses that a limit at 95% may have: 15 of 200.</summary>
    public static int MostMisses(int seeds) => seeds * 15 / 200;
}
