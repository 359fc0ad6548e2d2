using System.Globalization;
using System.Text.Json;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>Reads the budget: one sum, or the money of each year.</summary>
internal static class BudgetSettings
{
    /// <summary>By year. Empty if there is none, or it was refused.</summary>
    public static SortedDictionary<int, Budget> Read(JsonSection root)
    {
        SortedDictionary<int, Budget> byYear = [];
        if (root["budget"] is not { ValueKind: JsonValueKind.Object } || root.Section("budget") is not { } years)
        {
            return Amount(root, "budget") is { } whole ? new() { [0] = whole } : byYear;
        }

        if (years.Keys.Count() is 0 or > Limits.Dates)
        {
            root.RefuseValue(
                "budget",
                $"Give the money of 1 to {Limits.Dates} years, as in {{\"0\": 500000, \"5\": \"5%\"}}."
            );
            return byYear;
        }

        foreach (var key in years.Keys)
        {
            if (
                !int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var year)
                || year > Limits.Years
                || byYear.ContainsKey(year)
            )
            {
                years.Refuse(key, "This is not a year of the plan, or it is given twice.", HabitatSettings.YearCure);
            }
            else if (Amount(years, key) is { } money)
            {
                byYear[year] = money;
            }
        }

        return byYear;
    }

    private static Budget? Amount(JsonSection section, string key)
    {
        if (section[key] is not { } value)
        {
            return null;
        }

        var number = NumberText.Of(JsonSection.TextOf(value), value.ValueKind == JsonValueKind.Number);
        var percentage = number.Symbol == "%";
        if (number.IsAmbiguous && !percentage)
        {
            section.Refuse(
                key,
                $"{value.GetRawText()} is ambiguous: {number.BothReadings}.",
                "Write it as a bare number, with no quotation marks or thousands marks."
            );
            return null;
        }

        // Nobody means thousands of percent, so the smaller reading is the one.
        if (number.Smaller >= 0)
        {
            return new Budget(number.Smaller, percentage);
        }

        section.RefuseValue(key, "Give an amount of 0 or more, such as 250000, or a percentage, such as \"10%\".");
        return null;
    }
}
