using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Crew;

/// <summary>Puts offers, pages of a job's text, notices and questions into the screen's model.</summary>
/// <remarks>Each string is made once and kept, since the screen lays a text out again whenever it is another object.</remarks>
internal sealed class JobPresenter(JobBook jobs, Workflow workflow, Buttons buttons, JobReader reader, Words words)
{
    private const int SecondsPerDay = 86_400;
    private const int NoMinutes = int.MinValue;

    private Job? _titledJob;
    private int _titleWord;
    private string? _title;
    private int _ageMinutes = NoMinutes;
    private string? _sentAgo;
    private string? _divertedFrom;
    private string? _diverted;

    /// <summary>The question that is up, or null.</summary>
    public string? QuestionText => buttons.Question switch
    {
        Question.None => null,
        Question.Decline => words[Word.AskDecline],
        Question.Clear => words[Word.AskClear],
        Question.AtScene => words[Word.AskAtScene],
        _ => words[Word.AskUndo],
    };

    /// <summary>Adds the reader's page, if one is up, to a model that is otherwise complete.</summary>
    public void Fill(ScreenModel model, int utcOffsetSeconds, long now)
    {
        Reading reading = reader.Reading;
        model.Page = null;
        if (reading == Reading.None)
        {
            FillHint(model);
            return;
        }

        CrewJob job = jobs.Focus;
        bool isAlert = reading is Reading.Change or Reading.StandDown;
        if (model.Kind == ScreenKind.Destinations)
        {
            model.Message = isAlert ? HeadingOf(reading, job) : model.Message;
            return;
        }

        model.Page = reader.Page;
        model.PageIsAlert = isAlert;
        model.PageNumber = reader.PageNumber > 1 || reader.HasMore ? reader.PageNumber : 0;
        model.PageHeading = HeadingOf(reading, job);
        FillSentTime(model, isAlert ? null : job.Details, utcOffsetSeconds);
        if (job == jobs.Offered && job.Details != null)
        {
            FillOffer(model, job, now);
        }
        else if (reader.Page.IsWide)
        {
            model.Kind = ScreenKind.JobText;
            model.Message = null;
        }

        if (reading == Reading.Change && job.Change == JobChange.Moved && model.Message == null)
        {
            model.Message = words[Word.Moved];
            model.MessageIsWarning = true;
        }
    }

    private static void FillSentTime(ScreenModel model, Job? job, int utcOffsetSeconds)
    {
        model.PageSeconds = ScreenModel.Unknown;
        if (job != null && job.AssignedMilliseconds > 0)
        {
            model.PageTimeIsUtc = utcOffsetSeconds == UnitSettings.NoOffset;
            long seconds = (job.AssignedMilliseconds / 1000) + (model.PageTimeIsUtc ? 0 : utcOffsetSeconds);
            model.PageSeconds = (int)(seconds % SecondsPerDay);
        }
    }

    private void FillHint(ScreenModel model)
    {
        Trip trip = jobs.Current;
        if (model.Message != null || trip.Details == null || model.Kind == ScreenKind.Destinations)
        {
            return;
        }

        if (trip.Doubt == SceneDoubt.DroveOn && buttons.Right == CrewAction.Undo)
        {
            model.Message = words[Word.DroveOn];
            model.MessageIsWarning = true;
        }
        else if (trip.Progress.ReadRevision < trip.Progress.Revision)
        {
            model.Message = words[Word.Unread];
            model.MessageIsWarning = false;
        }
    }

    private void FillOffer(ScreenModel model, CrewJob offer, long now)
    {
        Job job = offer.Details!;
        long age = workflow.Alerts.AgeOf(job, now);
        bool isNew = Alerts.IsNew(age);
        model.Kind = ScreenKind.NewJob;
        model.Title = model.PageHeading = TitleOf(isNew ? Word.NewJob : Word.EarlierJob, job);
        model.HasTarget = true;
        model.TargetLatitudeE6 = job.LatitudeE6;
        model.TargetLongitudeE6 = job.LongitudeE6;
        model.MessageIsWarning = true;
        if (offer.Change != JobChange.None)
        {
            model.Message = words[offer.Change == JobChange.Moved ? Word.Moved : Word.NotesChanged];
        }
        else if (jobs.DivertedFrom != null && jobs.DivertedFrom != job.Incident)
        {
            _diverted = (object)jobs.DivertedFrom == (object?)_divertedFrom ? _diverted : Diverted(jobs.DivertedFrom);
            _divertedFrom = jobs.DivertedFrom;
            model.Message = _diverted;
        }
        else
        {
            model.Message = isNew ? null : SentAgo(age == Alerts.UnknownAge ? -1 : (int)(age / 60_000));
        }
    }

    private string Diverted(string reference) =>
        reference.Length == 0 ? words[Word.DivertedFromLast] : words.Fill(Word.Diverted, reference);

    /// <summary>The minutes are negative if they are unknown.</summary>
    private string? SentAgo(int minutes)
    {
        if (minutes != _ageMinutes)
        {
            _ageMinutes = minutes;
            _sentAgo = minutes switch
            {
                < 0 => words[Word.SentEarlier],
                < 120 => words.Fill(Word.SentMinutesAgo, minutes.ToString()),
                _ => words.Fill(Word.SentHoursAgo, (minutes / 60).ToString()),
            };
        }

        return _sentAgo;
    }

    private string? HeadingOf(Reading reading, CrewJob job) => reading switch
    {
        Reading.StandDown => words[Word.StoodDown],
        Reading.Change => words[job.Change == JobChange.Moved ? Word.JobMoved : Word.NotesChanged],
        Reading.WholeJob => TitleOf(Word.Job, job.Details!),
        _ => null,
    };

    private string? TitleOf(int word, Job job)
    {
        if (job != _titledJob || word != _titleWord)
        {
            _titledJob = job;
            _titleWord = word;
            _title = words.Fill(word, job.Incident);
        }

        return _title;
    }
}
