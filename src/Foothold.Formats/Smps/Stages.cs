namespace Foothold.Formats.Smps;

/// <summary>The .tim file: how many of the core's columns and rows belong to the first stage.</summary>
internal sealed record Stages(int FirstColumns, int FirstRows)
{
    public static Stages Read(SmpsFile file, CoreFile core)
    {
        var periods = new List<SmpsLine>();
        foreach (
            var (header, lines) in file.Sections.Where(section =>
                section is not { Header.Keyword: "TIME" or "NAME", Lines: [] }
            )
        )
        {
            if (header.Keyword != "PERIODS" || header.Fields.Contains("EXPLICIT", StringComparer.OrdinalIgnoreCase))
            {
                throw header.Unsupported(
                    string.Join(' ', header.Fields),
                    "Under PERIODS IMPLICIT, give each stage's first column and row."
                );
            }

            periods.AddRange(lines);
        }

        periods.ForEach(line => line.RequireFields("column row period", 3));
        if (periods is not [var first, var second])
        {
            throw periods.Count > 2
                ? periods[2].Unsupported("A third stage", "Foothold solves two-stage programs.")
                : file.End.Error("Two periods are needed.", "Under PERIODS, give each stage's first column and row.");
        }

        // Some files name the objective as the first stage's first row.
        var stages = new Stages(core.ColumnOf(second.Fields[0], second), core.RowOf(second.Fields[1], second));
        if (core.ColumnOf(first.Fields[0], first) != 0 || core.RowOf(first.Fields[1], first) > 0)
        {
            throw first.Error(
                "The first period does not begin at the core file's first column and row.",
                "Name those, and order the core file by stage."
            );
        }

        if (stages.FirstColumns == 0 || stages.FirstRows < 0)
        {
            throw second.Error(
                "The second period leaves no first-stage column, or begins at the objective.",
                "Name the second stage's first column and first constraint."
            );
        }

        foreach (
            var (row, column, line) in core.Sources.Where(entry =>
                entry.Row >= 0 && entry.Row < stages.FirstRows && entry.Column >= stages.FirstColumns
            )
        )
        {
            throw line.Error(
                $"The first-stage row {core.Rows[row].Name} uses the second-stage column {core.Columns[column].Name}.",
                "Move the row to the second stage, or correct the time file."
            );
        }

        return stages;
    }
}
