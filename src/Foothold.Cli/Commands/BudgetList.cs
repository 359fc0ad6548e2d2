using System.Globalization;
using System.Text.RegularExpressions;

namespace Foothold.Cli.Commands;

/// <summary>The value of --budgets, in which every comma begins another budget.</summary>
internal static partial class BudgetList
{
    public static string[] Split(string text)
    {
        var budgets = text.Split(',', StringSplitOptions.TrimEntries);
        if (Thousands().Matches(text).Any(SeemsOneAmount))
        {
            Console.Error.WriteLine(
                $"warning: --budgets is read as {budgets.Length} budgets: {string.Join(" and ", budgets)}. "
                    + "If a comma marks thousands, leave it out, as in 100000,250000."
            );
        }

        return budgets;
    }

    // Lists such as 50,100 and 100,200,300 rise, and are taken at their word.
    private static bool SeemsOneAmount(Match pair)
    {
        var before = int.Parse(pair.Groups[1].Value, CultureInfo.InvariantCulture);
        var after = int.Parse(pair.Groups[2].Value, CultureInfo.InvariantCulture);
        return after < 100 || after <= before || before is > 0 and < 10;
    }

    [GeneratedRegex(@"(?<![0-9.])([0-9]{1,3}),(?=([0-9]{3})(?![0-9%]))")]
    private static partial Regex Thousands();
}
