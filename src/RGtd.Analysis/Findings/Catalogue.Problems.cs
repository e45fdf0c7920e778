namespace RGtd.Analysis;

/// <summary>The warnings about how a table or a problem file was read. Names arrive in quotes.</summary>
internal static partial class Catalogue
{
    public static Finding SeveralHeaderRows(string file, int rows, int columns, string names) => new(
        FindingKind.SkippedContent,
        Invariant($"{file} has {rows} header rows, none of which is read as data. ")
        + Invariant($"Its {columns:N0} columns of values are {names}."));

    public static Finding SeveralOutcomes(string file, string column, int models) => new(
        FindingKind.SeveralOutcomes,
        Invariant($"The column {column} of {file} tells up to {models:N0} sampled models apart. ")
        + "Their average is evaluated, which is not the average of their values.");

    public static Finding IdleStatesAreTerminal(string states) => new(
        FindingKind.TakenAsTerminal,
        $"These states only loop on themselves with no reward, so they are taken as terminal: {states}.");

    public static Finding IdleStatesAreKept(string states) => new(
        FindingKind.TakenAsTerminal,
        $"These states only loop on themselves with no reward: {states}. They are kept as ordinary states, because "
        + "the problem gives them weight or has no reward at all. If episodes end there, list them under terminal.");

    public static Finding DeadEndsAreTerminal(string states) => new(
        FindingKind.TakenAsTerminal,
        $"These states have no edge out of them, so they are taken as terminal: {states}.");

    public static Finding AddedTerminalState(int state) => new(
        FindingKind.TakenAsTerminal,
        "Transitions that are marked terminated enter states that have moves of their own. "
        + Invariant($"They lead to an added terminal state instead, number {state}, which tables need no row for."));

    public static Finding UnusedRows(string table, int count, string first) => new(
        FindingKind.SkippedContent,
        Invariant($"{table} has rows for states that the problem lacks, which are ignored: {count:N0}, ")
        + $"such as {first}.");
}
