package dev.sprig.task.create;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.git.Branches;
import dev.sprig.host.Async;
import dev.sprig.host.CommandLock;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Locks;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.text.Json;
import dev.sprig.project.Base;
import dev.sprig.project.Project;
import dev.sprig.project.Workspace;
import dev.sprig.provision.Leases;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Repositories;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.setup.FolderSetup;
import dev.sprig.task.setup.Setup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a workspace's task, or adds repositories to one: all of them or none. */
final class WorkspaceCreation implements Creation {
    private final OpenProject opened;
    private final NewTask request;
    private final Workspace workspace;
    private final @Nullable Task existing;
    private final TaskPlace place;
    private final Path registration;
    private final FolderSetup setup;
    private final List<String> names;
    private final List<MemberCreation> members;

    WorkspaceCreation(LifecycleJobs lifecycle, NewTask request) {
        this.request = request;
        opened = lifecycle.opened();
        workspace = new Workspace(opened.project().root());
        if (request.carry() || request.fork() != null) {
            throw SprigException.usage(
                    "usage",
                    (request.carry() ? "--carry" : "a fork's pull request") + " is for one repository",
                    "Run it in that repository's main checkout.");
        }
        List<Task> all = opened.tasks().all();
        Task found = all.stream()
                .filter(task -> !task.main()
                        && task.name().equals(request.name().name())
                        && request.repos().isNamed())
                .findFirst()
                .map(Task::present)
                .orElse(null);
        existing = found;
        place = found == null
                ? TaskPlace.of(opened, request, null)
                : new TaskPlace(request.name(), found.branch(), found.path());
        registration = found == null
                ? workspace.registration(request.name().slug())
                : found.worktree().gitDir();
        if (found == null) {
            place.requireFree(all);
        }
        setup = new FolderSetup(lifecycle, this::task);
        names = choose();
        List<LifecycleJobs> repositories = names.stream()
                .map(name -> new LifecycleJobs(opened.workspace().open(name), lifecycle.enabled()))
                .toList();
        opened.trust().require(new Setup(lifecycle).settings());
        repositories.forEach(repository -> repository.opened().trust().require(new Setup(repository).settings()));
        members = Async.map(repositories, Math.max(8, Async.width()), this::check);
    }

    private List<String> choose() {
        Repositories repositories = opened.workspace();
        request.repos().bases().keySet().forEach(repositories::entry);
        List<String> chosen = new ArrayList<>(
                repositories.select(request.repos().names(), request.repos().groups()));
        if (existing != null) {
            opened.tasks().members(existing).forEach(member -> chosen.remove(member.repo()));
        }
        if (request.repos().existing()) {
            chosen.removeIf(name -> !repositories.entry(name).exists()
                    || !hasBranch(repositories.open(name).project()));
        }
        if (chosen.isEmpty()) {
            throw SprigException.failed(
                    existing != null ? "name-taken" : "no-repo",
                    existing != null
                            ? place.name().name() + " has those repositories already"
                            : request.repos().existing()
                                    ? "no repository has a branch " + place.branch()
                                    : "the workspace has no repositories",
                    "`sprig repos list` shows them, and `sprig repos sync` fetches them.");
        }
        return chosen;
    }

    private boolean hasBranch(Project project) {
        String branch = requireNonNullElse(place.branch(), "");
        return !Base.resolve(project, new Branches(project.git()), branch)
                .tips()
                .isEmpty();
    }

    private MemberCreation check(LifecycleJobs repository) {
        String name = repository.opened().repo();
        try {
            return new MemberCreation(
                    repository,
                    new NewTask(
                            request.name(),
                            request.repos().bases().getOrDefault(name, request.base()),
                            place.branch(),
                            place.branch() == null,
                            false,
                            request.fetch(),
                            null,
                            NewTask.Repos.ALL),
                    place.path().resolve(name));
        } catch (SprigException e) {
            throw e.about(name);
        }
    }

    @Override
    public Plan plan() {
        Plan plan = new Plan(opened.host());

        if (existing == null) {
            plan.add(
                    "make the folder " + place.path(),
                    () -> Locks.run(opened.project().registryLock(), this::register),
                    this::discard);
        }
        plan.guardRest(new CommandLock(opened.host(), registration)::run);
        setup.addLease(plan);
        Map<String, Plan> checkouts = new LinkedHashMap<>();
        Map<String, Plan> jobs = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            checkouts.put(names.get(i), members.get(i).addWorktree(new Plan(opened.host())));
            jobs.put(names.get(i), members.get(i).addJobs(new Plan(opened.host())));
        }
        plan.addTogether(checkouts);
        setup.addFiles(plan);
        setup.addJobs(plan, jobs, existing == null);
        return plan;
    }

    @Override
    public Task task() {
        return opened.tasks().of(opened.project().worktree(registration).orElseThrow());
    }

    private void register() throws IOException {
        place.requireStillFree(opened.store());
        ForgeItem source = request.source();
        try {
            workspace.register(registration, place.path(), place.branch());
            opened.store()
                    .create(
                            place.name().slug(),
                            registration,
                            record -> record.put("name", place.name().name())
                                    .put("base", members.get(0).base())
                                    .put("own", true)
                                    .put("link", source == null ? null : source.link())
                                    .set("repos", Json.array(names)));
            if (source != null) {
                source.savePrompt(opened.store().dir(place.name().slug()));
            }
        } catch (RuntimeException e) {
            discard();
            throw e;
        }
    }

    private void discard() throws IOException {
        new UnusedFolder(place.path(), setup.own().placed(), List.of(workspace.root()))
                .delete(opened.project().git(), List.of());
        OwnFiles.delete(registration);
        OwnFiles.delete(opened.store().dir(place.name().slug()));
        SafeFiles.deleteEmpty(FileTree.parent(place.path()), workspace.root());
        new Leases(opened.host()).dropDead();
    }
}
