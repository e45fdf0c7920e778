using RGtd.Data;

namespace RGtd.Cli;

/// <summary>Says how a log was read.</summary>
internal static class ReadingText
{
    public static void Print(Terminal terminal, LogReading? reading)
    {
        if (reading is null)
        {
            return;
        }

        IEnumerable<string> roles = reading.Columns.Select(pair => pair.Key == pair.Value ? pair.Key : $"{pair.Key}={pair.Value}");
        terminal.Line($"\ncolumns: {string.Join(", ", roles)}");
        foreach (string note in reading.Notes)
        {
            terminal.Line($"  {note}");
        }
    }
}
