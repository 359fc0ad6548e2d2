namespace Foothold.Formats.Tests.Gis;

internal static class Seeded
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
