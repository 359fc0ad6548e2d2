namespace Foothold.Formats.Tables;

/// <summary>The words in which people say yes and no.</summary>
internal static class Answers
{
    private static readonly HashSet<string> Yes = Words(
        "1,yes,y,true,t,x,✓,present,presence,occupied,seen,detected,found,ja,oui,si,sí,wahr,vrai,verdadero"
    );

    private static readonly HashSet<string> No = Words(
        "0,no,n,false,f,absent,absence,unoccupied,vacant,empty,not seen,not detected,undetected,not found,"
            + "nein,non,falsch,faux,falso"
    );

    /// <summary>Null for any other text.</summary>
    public static bool? Of(string text) => Yes.Contains(text) ? true : (No.Contains(text) ? false : null);

    /// <summary>The same for a word, or for a count of which one is enough.</summary>
    public static bool? OfCount(string text) =>
        Of(text)
        ?? (
            NumberText.Of(text) is { Symbol: null, Smaller: >= 0 and var count } && double.IsInteger(count)
                ? count > 0
                : null
        );

    /// <summary>
    /// Whether a column holds P for present and A for absent. Either letter by itself could stand for much else.
    /// </summary>
    public static bool AreInitials(IEnumerable<string> values) =>
        values.Where(text => !NumberText.IsMissing(text)).Distinct(StringComparer.OrdinalIgnoreCase).Take(3).ToList()
            is ["P" or "p", "A" or "a"]
                or ["A" or "a", "P" or "p"];

    /// <summary>Whether a column holds yes, no and nothing else.</summary>
    public static bool AreYesAndNo(IReadOnlyCollection<string> values)
    {
        var answers = values.Select(text => text is "1.0" or "0.0" ? text[..1] : text).Select(Of).ToHashSet();
        return answers.SetEquals([true, false]) || AreInitials(values);
    }

    private static HashSet<string> Words(string list) => new(list.Split(','), StringComparer.OrdinalIgnoreCase);
}
