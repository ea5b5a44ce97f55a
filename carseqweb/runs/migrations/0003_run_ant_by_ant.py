from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("runs", "0002_run_compiling")]

    operations = [migrations.AddField("run", "ant_by_ant", models.BooleanField(default=False))]
