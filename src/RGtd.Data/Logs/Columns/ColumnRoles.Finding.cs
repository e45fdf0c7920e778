namespace RGtd.Data;

/// <summary>This part has the steps by which the constructor finds each role, or refuses the log.</summary>
internal sealed partial class ColumnRoles
{
    private (int[] Features, int[] Next) FindFeatures()
    {
        bool mapsStates = _finder.IsMapped("next_state") && !_finder.IsDenied("next_state") && !_finder.IsMapped("phi");
        (int[] features, int[] next) = Facts.WantsStates || mapsStates ? ([], []) : _finder.Features();
        return (AsNumbers(features), AsNumbers(next));
    }

    private int[] AsNumbers(int[] features)
    {
        int[] Spread(int column, int place) => Facts.Words?.GetValueOrDefault(place) is { } words
            ? _derived.Indicators(column, words)
            : [_derived.Blanked(column, _options.MissingCode)];
        return Facts.Words is null && _options.MissingCode is null ? features : [.. features.SelectMany(Spread)];
    }

    private void FindStates()
    {
        bool hasTables = !_options.OnPolicy && (_options.TargetPolicy ?? _options.BehaviorPolicy) is not null;
        bool estimates = !_options.OnPolicy && _options.EstimateBehavior;
        int[]? parts = _finder.Several("state");
        if (parts is not null && (HasStates || hasTables || estimates))
        {
            State = _derived.Joined(parts);
            StateParts = Array.ConvertAll(parts, part => Columns[part]);
        }
        else if (hasTables)
        {
            State = Required("state", " Policy tables need it.");
        }
        else if (HasStates && _options is { OneStep: true, FeatureTable: null })
        {
            State = _finder.Single("state");
        }
        else if (HasStates)
        {
            State = Required("state", " A log needs a state, or features such as phi_0 (--column phi=NAME,NAME).");
        }
        else if (estimates)
        {
            State = _finder.IsMapped("state") ? _finder.Single("state") : -1;
        }

        NextState = HasStates ? FindNextState(parts) : -1;
        if (hasTables || estimates)
        {
            NeedAction(hasTables ? " Policy tables need it." : " The behavior is estimated from it.");
        }
    }

    private int FindNextState(int[]? parts)
    {
        if (_finder.Several("next_state") is { } listed)
        {
            return _derived.Joined(listed);
        }

        if (parts is null || _finder.IsDenied("next_state"))
        {
            return _finder.Single("next_state");
        }

        // The time needs no twin, since it goes on by 1.
        int[] twins = Array.ConvertAll(parts, _finder.TwinOf);
        bool IsKnown(int part, int twin) => twin >= 0 || ColumnNames.Is(Columns[part], "time");
        int NextOf(int part, int twin) => twin >= 0 ? _finder.Claim(twin) : _derived.OneLater(part);
        if (_finder.IsMapped("next_state"))
        {
            throw _file.Error("the state has several columns, so --column next_state must list as many.");
        }

        bool hasAll = twins.Any(twin => twin >= 0) && parts.Zip(twins, IsKnown).All(isKnown => isKnown);
        return hasAll ? _derived.Joined([.. parts.Zip(twins, NextOf)]) : -1;
    }

    private int NeedAction(string why) => Action = Action >= 0 ? Action : Required("action", why);

    private void FindReward()
    {
        RefuseBoth("reward", "cost");
        IsCost = _finder.Has("cost") && (_finder.IsMapped("cost") || !_finder.Has("reward"));
        int given = _derived.Blanked(Required(IsCost ? "cost" : "reward", ""), _options.MissingCode);
        Reward = _options.BlankReward == BlankReward.Zero ? _derived.ZeroIfBlank(given) : given;
    }

    private void FindEpisodes()
    {
        FindTermination();
        Truncated = _finder.Single("truncated");
        Episode = _finder.Single("episode");
        Time = _finder.Single(IsClock ? "clock" : "time");
        Time = Facts.Calendar is { } calendar ? _derived.Dated(Time, calendar) : Time;
        LastRow = _finder.Single("episode_end");
        FirstRow = _finder.Single("episode_start");
        if (Facts.Layout.HasTimeSteps && _finder.Called("step_type") is >= 0 and var type)
        {
            LastRow = LastRow >= 0 ? LastRow : _derived.HasType(_finder.Claim(type), StepType.Last);
            FirstRow = FirstRow >= 0 ? FirstRow : _derived.HasType(type, StepType.First);
        }

        if (Terminated < 0 && RoleDoubts.NearMiss(_finder, "terminated") is { } name)
        {
            throw _file.Error($"the column {name} looks like terminated. Use it with --column terminated=NAME, or give "
                + "--column terminated= if there is none.");
        }
    }

    private void FindTermination()
    {
        RefuseBoth("terminated", "continues");
        bool prefersContinues = _finder.IsMapped("continues") && !_finder.IsDenied("continues");
        int flag = prefersContinues ? -1 : _finder.Single("terminated");
        bool looksFurther = prefersContinues || (flag < 0 && !_finder.IsMapped("terminated"));
        int continues = looksFurther ? _finder.Single("continues") : -1;
        if (looksFurther && continues < 0 && Facts.Layout.HasTimeSteps && !_finder.IsMapped("continues"))
        {
            continues = _finder.Claim(_finder.Called("discount"));
        }

        HasContinues = continues >= 0;
        Terminated = HasContinues ? _derived.Ends(continues) : flag;
        bool isDone = Terminated >= 0 && Names.Key(Columns[Terminated]).Contains("done", StringComparison.Ordinal);
        DoneIncludesTruncation = isDone && !prefersContinues && !_finder.IsMapped("terminated");
    }

    private void RefuseBoth(string role, string other)
    {
        bool IsGiven(string each) => _finder.IsMapped(each) && !_finder.IsDenied(each);
        if (IsGiven(role) && IsGiven(other))
        {
            throw new ArgumentException($"--column {role} and --column {other} say the same thing. Give one of them.");
        }
    }

    private int[] FindPossibleOwners()
    {
        IEnumerable<string> free = _finder.Unclaimed.Concat(RawState.Select(column => column.Name));
        HashSet<string> owners = IsMapped("episode") ? [] : [.. free.Where(ColumnNames.SuggestsOwner)];
        return [.. Enumerable.Range(0, _finder.Count).Where(column => owners.Contains(Columns[column]))];
    }

    /// <summary>
    /// A log that has its next states under another name need not be in order, so its rows cannot stand in.
    /// </summary>
    private void RefuseUnclaimedSuccessor()
    {
        bool isDenied = _finder.IsDenied("next_state") || _finder.IsDenied("next_phi");
        if (!isDenied && !IsForRanking && _finder.Unclaimed.FirstOrDefault(ColumnNames.SuggestsNext) is { } name)
        {
            string role = HasStates ? "next_state" : "next_phi";
            throw _file.Error($"there is no {role} column, but {TextInput.Quote(name)} looks like one. Use it with "
                + $"--column {role}=NAME, or give --column {role}= to take the next state from the next row.");
        }
    }

    private int Required(string role, string why) => _finder.Single(role) is >= 0 and var column
        ? column
        : throw MissingColumns.Refusal(
            _file, $"there is no {role} column.{why} Map one with --column {role}=NAME. {_finder.Listing}");
}
