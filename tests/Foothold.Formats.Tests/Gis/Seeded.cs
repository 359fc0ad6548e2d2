namespace Foothold.Formats.Tests.Gis;

internal static class Seeded
{
    public static int Count(int usual, int inLongRun) =>
        Environment.GetEnvironmentVariable("FOOTHOLD_LONG") == "1" ? inLongRun : usual;

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
