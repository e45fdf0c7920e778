namespace RGtd.Data;

/// <summary>What a column of a log stands for. Users name a role in lower case, as <c>next_state</c>.</summary>
internal enum Role
{
    Episode,
    Time,
    Clock,
    State,
    Phi,
    Action,
    Reward,
    Cost,
    NextState,
    NextPhi,
    Terminated,
    Continues,
    Truncated,
    EpisodeStart,
    EpisodeEnd,
    Rho,
    TargetProb,
    TargetAction,
    BehaviorProb,
    Count,
    Weight,
    Valid,

    /// <summary>The columns of the policies that are ranked. This and the rest cannot be mapped.</summary>
    Candidates,

    /// <summary>Tells apart sequences of rows that were logged side by side, such as a buffer's environments.</summary>
    Lane,

    /// <summary>The columns without a role, in which the audits look for one.</summary>
    Spare,

    /// <summary>A flag on the rows that follow filler.</summary>
    Gap,

    /// <summary>Each row's place in the file, once rows have been moved.</summary>
    FileRow,
}

internal static class Roles
{
    public static Role[] Mappable { get; } = Enum.GetValues<Role>()[..(int)Role.Candidates];

    /// <summary>What says how a step ends its episode.</summary>
    public static Role[] EndFlags { get; } = [Role.Terminated, Role.Truncated, Role.EpisodeEnd];

    /// <summary>The action, and what depends on which one it is.</summary>
    public static Role[] OfAction { get; } = [Role.Action, Role.BehaviorProb, Role.TargetProb, Role.Rho];

    public static string Name(this Role role) => string.Join('_', Names.Words(role.ToString()));

    /// <summary>The option that gives this role to some columns, as it is typed into a shell.</summary>
    public static string Option(this Role role, params IEnumerable<Series> columns) =>
        role.Option([.. columns.Select(column => column.Name)]);

    public static string Option(this Role role, string[] columns) =>
        $"--column {ShellWord.Of($"{role.Name()}={NameList.Join(columns)}")}";

    /// <summary>The option that says that no column has this role.</summary>
    public static string Denial(this Role role) => $"--column {role.Name()}=";

    /// <summary>The option that says that some columns mean nothing.</summary>
    public static string Ignoring(params IEnumerable<Series> columns) =>
        $"--ignore {ShellWord.Of(NameList.Join(columns.Select(column => column.Name)))}";
}
