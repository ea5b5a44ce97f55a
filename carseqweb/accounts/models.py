import hashlib
import secrets

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import models
from django.utils import timezone

from carseqweb.core.names import MAX_LENGTH


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Workspace(models.Model):
    """Owns instances and runs. It is a user's, a student's, or the installation's main one.

    The main workspace is that of whoever runs the server: on loopback, or as the lecturer.
    """

    is_main = models.BooleanField(default=False, editable=False)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, null=True, blank=True)
    class_link = models.ForeignKey(
        "ClassLink", models.CASCADE, null=True, blank=True, related_name="students"
    )
    name = models.CharField(max_length=MAX_LENGTH, blank=True)
    max_megabytes = models.PositiveIntegerField(null=True, blank=True, help_text="Empty: default")
    max_runs = models.PositiveIntegerField(null=True, blank=True, help_text="Empty: default")
    max_requests = models.PositiveIntegerField(
        "max requests a minute", null=True, blank=True, help_text="Empty: default"
    )
    created = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["is_main"], condition=models.Q(is_main=True), name="one_main_workspace"
            )
        ]

    def __str__(self) -> str:
        if self.user:
            return self.user.get_username()
        return "Main workspace" if self.is_main else self.name or f"Student {self.pk}"

    @classmethod
    def main(cls) -> "Workspace":
        return cls.objects.get_or_create(is_main=True)[0]


class ClassLink(models.Model):
    """Gives each student who follows it a workspace with these quotas."""

    teacher = models.ForeignKey(Workspace, models.CASCADE, related_name="classes")
    name = models.CharField(max_length=MAX_LENGTH, blank=True)
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    max_students = models.PositiveIntegerField()
    max_runs = models.PositiveIntegerField()
    max_megabytes = models.PositiveIntegerField()
    revoked = models.BooleanField(default=False)
    created = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name or f"Class {self.pk}"


class LinkSession(models.Model):
    """Binds a session that came in by a link to its workspace, and is deleted with either.

    An id in the session would not do: after a restore it may be another workspace's.
    """

    session = models.OneToOneField(Session, models.CASCADE, primary_key=True, related_name="+")
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="link_sessions")


class ApiToken(models.Model):
    """Lets a script act as a workspace. Only a digest is kept, so it is shown just once."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=MAX_LENGTH)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["-id"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(token: str) -> str:
        return hashlib.sha256(token.encode()).hexdigest()

    @classmethod
    def issue(cls, workspace: Workspace, name: str) -> str:
        token = f"carseq_{new_token()}"
        cls.objects.create(workspace=workspace, name=name, digest=cls.digest_of(token))
        return token
