namespace Foothold.Tests;

/// <summary>How many seeds a test tries. `scripts/test --long` asks for the large counts.</summary>
internal static class Seeds
{
    public static bool AreMany => Environment.GetEnvironmentVariable("FOOTHOLD_LONG") == "1";

    public static int Count(int usual, int many) => AreMany ? many : usual;

    /// <summary>For a comparison with brute force, unless FOOTHOLD_CASES names a number.</summary>
    public static int Cases(int many) =>
        int.TryParse(Environment.GetEnvironmentVariable("FOOTHOLD_CASES"), out var cases)
            ? cases
            : Count(many / 4, many);

    /// <summary>The most misses that a limit at 95% may have: 15 of 200.</summary>
    public static int MostMisses(int seeds) => seeds * 15 / 200;
}
