namespace RGtd.Analysis;

/// <summary>
/// Every kind of warning. The numbers are permanent: a kind's code is RGTD and its number, and docs/warnings.md says
/// what to do about each.
/// </summary>
internal enum FindingKind
{
    Uncoded = 100,

    // How a file was read.
    TakenAsOnPolicy = 101,
    NoTargetPolicy = 109,
    AmbiguousAxes = 110,
    SkippedContent = 112,
    SeveralOutcomes = 113,
    IgnoredOption = 116,
    NumberedFromOne = 117,
    EstimatedBehavior = 120,
    TakenAsTerminal = 121,
    OwnAction = 130,
    LaterOutcome = 136,
    IdAsState = 137,

    // What the data cannot tell.
    MeanRatioFarFromOne = 201,
    SmallEffectiveSample = 202,
    ValuesUndefined = 203,
    UncoveredActions = 204,
    UnvisitedStates = 205,
    EstimatedClosedForm = 207,
    TrajectoriesIgnoreWeights = 208,
    LowRatioWhereActive = 209,

    // The features and the equations.
    UnusedFeatures = 301,
    DependentFeatures = 302,
    Singular = 303,
    SingularWithinNoise = 304,
    NearlySingular = 305,
    Unsolvable = 306,
    Shrinkage = 307,
    HeavyShrinkage = 308,
    FarFromTruth = 309,

    // Learning.
    Diverged = 401,
    NotConverged = 402,
    NotChecked = 403,
    UnstableRule = 404,
    MovedAway = 405,
    UnusedParameter = 406,
    NoFixedPoint = 407,
    BrokenTrajectories = 408,
    IgnoresRatio = 410,
    StepTooSmall = 411,
    RuleMayDiffer = 412,
    DiscardsTheStart = 414,

    // Further reasons not to trust a start value.
    PoorFeatures = 501,
    TooFewEpisodes = 502,
    StartValueShrunk = 503,
    LeavesTheLog = 504,
    StartValueUndetermined = 505,
    NoRewardSeen = 506,
    StartValueMissesTruth = 507,
    Extrapolation = 508,
    MoreThanTheState = 509,
    Drift = 510,
}
